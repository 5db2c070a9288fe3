import pytest
from stowroute.instances import InputError
from workbooks import DAY, read_noting, write_folder


def saved(tmp_path, name, encoding):
    folder = write_folder(tmp_path / "day")
    (folder / "orders.csv").write_bytes(DAY["orders"].replace("Ash", name).encode(encoding))
    return folder


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Crêperie à l’Étoile"),
        ("cp1252", "São João Nº 5"),
        ("cp1250", "Łódź Żabka"),
        ("cp1250", "Dvořák Plzeň"),
        ("cp1251", "ООО Ромашка"),
        ("koi8_r", "Пятёрочка Тверь"),
        ("cp1253", "Καφές Αθήνα"),
        ("cp1254", "Şişli Çarşı"),
        ("cp850", "Müller Größe"),
        ("cp932", "山田商店"),
        ("cp949", "서울 상회"),
        ("cp950", "台北商店"),
        ("gb18030", "上海物流"),
    ],
)
def test_a_code_page_is_told_by_a_few_names(tmp_path, encoding, name):
    problem, notes = read_noting(saved(tmp_path, name, encoding))
    assert problem.customers[0].id == name
    assert "--encoding" in notes


def test_a_stated_encoding_settles_the_doubt(tmp_path):
    folder = saved(tmp_path, "서울", "cp949")
    problem, notes = read_noting(folder, encoding="cp949")
    assert (problem.customers[0].id, notes) == ("서울", "")
    with pytest.raises(InputError, match="line 2: is not text in ASCII"):
        read_noting(folder, encoding="ascii")
    with pytest.raises(InputError, match="unknown encoding 'klingon'"):
        read_noting(folder, encoding="klingon")

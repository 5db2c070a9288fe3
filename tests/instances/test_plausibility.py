import pytest
from workbooks import DAY, read_noting, write_folder

DEPOTS, VEHICLES, ORDERS = DAY.values()
ON_GLOBE = "id,lat,lon\nYard,52.52,13.4"


def matrix(leg):
    return ",Yard,Ash,Elm\nYard,0,_,_\nAsh,_,0,_\nElm,_,_,0".replace("_", str(leg))


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"vehicles": VEHICLES.replace("7.2,2.4", "720,240")}, "mm or cm and others in m"),
        ({"orders": ORDERS.replace("1.2,0.8", "1200,800")}, "item Ash-1 is 1200 x 800"),
        ({"vehicles": VEHICLES.replace("9000", "9")}, "kg and others in tonnes"),
        ({"orders": ORDERS.replace("500", "0.5").replace("400", "0.4")}, "others in tonnes"),
        ({"vehicles": VEHICLES.replace("count", "count,shift").replace(",2,", ",2,8,")}, "hours"),
        ({"durations": matrix(900)}, "seconds"),
        ({"distances": matrix(50_000)}, "distances in metres"),
        ({"distances": matrix(80), "durations": matrix(1.25)}, "durations in hours"),
        ({"orders": "customer,x,y,service\nAsh,3,4,900"}, "seconds"),
        (
            {"depots": "id,x,y\nYard,13.4,52.52", "orders": "customer,x,y\nAsh,13.06,52.4"},
            "degrees",
        ),
        ({"depots": ON_GLOBE, "orders": "customer,lat,lon\nAsh,13.2,52.7"}, "look swapped"),
        ({"depots": ON_GLOBE, "orders": "customer,lat,lon\nAsh,-52.7,13.2"}, "sign"),
        ({"depots": ON_GLOBE, "orders": "customer,lat,lon,due\nAsh,52.7,13.2,12"}, "hours meant"),
    ],
)
def test_absurd_figures_name_their_likely_cause(tmp_path, tables, cause):
    (note,) = read_noting(write_folder(tmp_path / "day", **tables))[1].splitlines()
    assert cause in note

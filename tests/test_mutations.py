import pytest
from mutations import MUTATIONS, ROOT


@pytest.mark.parametrize("name", MUTATIONS)
def test_each_mutation_still_applies_to_the_source(name):
    path, text, _, tests, test = MUTATIONS[name]
    assert text in (ROOT / "model" / path).read_text("utf-8")
    assert test in (ROOT / tests).read_text("utf-8")

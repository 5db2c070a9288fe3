import pickle

from stowroute.instances import Interrupted, Plan


def test_an_interruption_prints_briefly_and_keeps_its_plan():
    plan = Plan(distance=12.5, routes=[{"vehicle": "V", "stops": ["a"]}] * 100)
    stop = Interrupted(plan)
    assert str(stop) == "the best plan so far is 12.50 long"
    assert repr(Interrupted(Plan(routes=[]))) == "<Interrupted: no plan yet>"
    assert pickle.loads(pickle.dumps(stop)).plan == plan

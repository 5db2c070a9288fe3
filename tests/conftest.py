import signal

import pytest


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_is_heard():
    """Under `nohup` or as a background job the suite starts with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)

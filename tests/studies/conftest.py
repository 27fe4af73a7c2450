import pytest

from tests.in_process import InProcess


@pytest.fixture(scope="session")
def runner():
    return InProcess()

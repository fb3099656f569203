import pytest

from sage_drinfeld.arithmetic.instructions import instructions


@pytest.fixture(params=["special instructions", "narrow registers", "portable"])
def any_processor(request):
    instructions(portable=request.param == "portable", wide=request.param != "narrow registers")
    yield
    instructions(portable=False)

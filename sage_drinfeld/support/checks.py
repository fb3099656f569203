"""
The error of a result that fails one of the package's own checks.
"""


def failed_check(what: str) -> ArithmeticError:
    """
    Return the error to raise, where ``what`` says which check failed. No input should cause it.
    """
    return ArithmeticError(
        f"{what}; this is a bug in sage_drinfeld or in a library, or a hardware fault: "
        "please report it"
    )

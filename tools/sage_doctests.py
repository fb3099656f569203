"""Run Sage's own Drinfeld doctests with our class, and allow only the listed failures."""

import os
import re
import subprocess
import sys
from pathlib import Path

import sage.all
import sage.categories.drinfeld_modules as category
import sage.rings.function_field.drinfeld_modules.drinfeld_module as module

EXCEPTIONS = {
    "phi = DrinfeldModule(A, [1, 1])": "plain integers are accepted",
    "DrinfeldModule(A, [K(0), K(1)])": "a zero constant coefficient is accepted (Sage 10.6)",
    "type(C)": "the class is our subclass",
    "type(M)": "the class of an Anderson motive is our subclass (Sage 10.10)",
    "C._ore_polring is ore_polring": "the Ore ring is our subclass",
    "DrinfeldModuleMorphism(Hom(phi, psi), ore_pol) is morphism": "the morphism is our subclass",
    "action(P, a)": "the value is the same, with no warning that evaluation is experimental",
    **dict.fromkeys(
        ["H.an_element()", "H.basis()", "H.basis_over_frobenius()", "basis"],
        "the basis is another one",
    ),
}


def main():
    here = str(Path(__file__).parent)
    command = [sys.executable, "-m", "sage.doctest", "--environment=sage_environment"]
    command += ["--random-seed=0", str(Path(module.__file__).parent), category.__file__]
    path = os.pathsep.join(filter(None, [here, os.environ.get("PYTHONPATH")]))
    done = subprocess.run(
        command, env={**os.environ, "PYTHONPATH": path}, capture_output=True, text=True
    )
    failed = re.findall(r"^Failed example:\n +(.*)$", done.stdout, re.MULTILINE)
    total = sum(map(int, re.findall(r"^ +\[(\d+) tests?,", done.stdout, re.MULTILINE)))
    # Status 1 means failed examples alone. Our class must have been seen: it fails type(C).
    if (
        done.returncode != 1
        or total < 1400
        or "type(C)" not in failed
        or len(failed) > 11
        or set(failed) - set(EXCEPTIONS)
    ):
        sys.exit(done.stdout + done.stderr)
    print(f"Sage {sage.version.version}: its {total} examples pass, all but:")
    for example in failed:
        print(f"  {example}: {EXCEPTIONS[example]}")


if __name__ == "__main__":
    main()

"""Programs and files that were made for a release keep working."""

import json
from functools import cache

import pytest
import released
from helpers import DATA, run_python
from sage.all import load, loads

import sage_drinfeld

RELEASE = json.loads((DATA / "release-0.1.1.json").read_text())
objects = cache(released.objects)


def test_the_exports():
    assert all(callable(getattr(sage_drinfeld, name)) for name in RELEASE["exports"])
    signatures = {
        sage_drinfeld.DrinfeldModule.__classcall_private__: "function_ring gen A_field name",
        sage_drinfeld.TwistedPolynomialRing.__classcall_private__: "L Fq name names",
        sage_drinfeld.frobenius_charpolys: "modules executor progress",
    }
    for function, names in signatures.items():
        assert [p.partition("=")[0] for p in released.parameters(function)] == names.split()


@pytest.mark.parametrize("kind", RELEASE["methods"])
def test_methods_keep_their_parameters(kind):
    """A method may gain parameters, at the end and with defaults."""
    current = released.own_methods(objects()[kind])
    for name, old in RELEASE["methods"][kind].items():
        assert current[name][: len(old)] == old
        assert all("=" in parameter for parameter in current[name][len(old) :])


@pytest.mark.parametrize("version", ["10.6", "10.8"])
def test_every_kind_of_object_opens(version):
    stored = load(str(DATA / f"release-0.1.1-sage-{version}.sobj"))
    assert stored.keys() == objects().keys()
    for name, (data, printed) in stored.items():
        thing = loads(data)
        # Sage's versions print ring extensions differently.
        if not name.startswith("over") and not name.endswith("category"):
            assert repr(thing) == printed, name
        if name.endswith("module") and hasattr(thing, "frobenius_charpoly"):
            assert str(thing.frobenius_charpoly()) == str(objects()[name].frobenius_charpoly())
        if name.endswith("category"):
            assert thing is loads(stored[name.replace("category", "module")][0]).category()


def test_a_pickle_opens_before_sage_is_imported(tmp_path):
    data = load(str(DATA / "release-0.1.1-sage-10.8.sobj"))["givaro: module"][0]
    (tmp_path / "phi").write_bytes(data)
    code = "import pickle, zlib; print(pickle.loads(zlib.decompress(open('phi', 'rb').read())))"
    assert run_python(code, cwd=tmp_path) == repr(objects()["givaro: module"])

"""Programs and files that were made for a release keep working."""

import json
import zlib
from functools import cache

import pytest
import released
from helpers import DATA, run_python
from sage.all import load, loads
from sage.version import version as sage_version
from test_sages_faults import an_old_quotient_does_not_open

import sage_drinfeld

pytestmark = pytest.mark.whole

RELEASES = {
    version: json.loads((DATA / f"release-{version}.json").read_text())
    for version in ("0.1.1", "0.2.0", "0.3.0", "0.4.0")
}
objects = cache(released.objects)


def test_the_exports():
    for release in RELEASES.values():
        assert all(callable(getattr(sage_drinfeld, name)) for name in release["exports"])
    signatures = {
        sage_drinfeld.DrinfeldModule.__classcall_private__: "function_ring gen A_field name",
        sage_drinfeld.TwistedPolynomialRing.__classcall_private__: "L Fq name names",
        sage_drinfeld.frobenius_charpolys: "modules executor progress",
    }
    for function, names in signatures.items():
        assert [p.partition("=")[0] for p in released.parameters(function)] == names.split()


@pytest.mark.parametrize(
    "version, kind", [(v, kind) for v, release in RELEASES.items() for kind in release["methods"]]
)
def test_methods_keep_their_parameters(version, kind):
    """A method may gain parameters, at the end and with defaults."""
    current = released.own_methods(objects()[kind])
    for name, old in RELEASES[version]["methods"][kind].items():
        assert current[name][: len(old)] == old
        assert all("=" in parameter for parameter in current[name][len(old) :])


def test_properties_stay():
    for release in RELEASES.values():
        for kind, names in release.get("properties", {}).items():
            assert set(names) <= set(released.own_properties(objects()[kind]))


def opened(stored):
    """Yield the name, the object and the printed form of each stored object that Sage can open."""
    for name, (data, printed) in stored.items():
        # Sage 10.10.beta4 cannot open any quotient of a polynomial ring from an earlier version.
        if not (
            b"PolynomialQuotientRing" in zlib.decompress(data) and an_old_quotient_does_not_open()
        ):
            yield name, loads(data), printed


@pytest.mark.parametrize(
    "version, sage", [path.stem.split("-")[1::2] for path in sorted(DATA.glob("release-*.sobj"))]
)
def test_every_kind_of_object_opens(version, sage):
    stored = load(str(DATA / f"release-{version}-sage-{sage}.sobj"))
    assert RELEASES[version]["methods"].keys() <= stored.keys() <= objects().keys()
    for name, thing, printed in opened(stored):
        # Sage's versions print ring extensions differently.
        if not name.startswith("over") and not name.endswith("category"):
            unstable = "" if sage_version.startswith(sage) else " over its base"
            assert repr(thing).replace(unstable, "") == printed.replace(unstable, ""), name
        if name.endswith("module") and hasattr(thing, "frobenius_charpoly"):
            assert str(thing.frobenius_charpoly()) == str(objects()[name].frobenius_charpoly())
        if text := RELEASES[version].get("contents", {}).get(name):
            assert released.contents(name, thing) == text, name
        if name.endswith("category"):
            assert thing is loads(stored[name.replace("category", "module")][0]).category()


def test_a_pickle_opens_before_sage_is_imported(tmp_path):
    data = load(str(DATA / "release-0.1.1-sage-10.8.sobj"))["givaro: module"][0]
    (tmp_path / "phi").write_bytes(data)
    code = "import pickle, zlib; print(pickle.loads(zlib.decompress(open('phi', 'rb').read())))"
    assert run_python(code, cwd=tmp_path) == repr(objects()["givaro: module"])

"""Build the optional compiled kernel. The rest of the configuration is in pyproject.toml."""

from glob import glob
from pathlib import Path

from setuptools import Extension, setup


def extensions():
    try:
        import Cython  # noqa: F401
        import numpy
    except ImportError:
        return []
    options = dict(  # noqa: C408
        depends=glob("sage_drinfeld/**/*.h", recursive=True),
        include_dirs=[numpy.get_include(), "sage_drinfeld/arithmetic"],
        define_macros=[
            ("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION"),
            ("NPY_TARGET_VERSION", "NPY_1_22_API_VERSION"),  # the first with allocators
        ],
        # The error bounds assume IEEE arithmetic, whatever CFLAGS the user has.
        extra_compile_args=[
            "-O3",
            "-g0",
            "-fno-fast-math",
            "-fno-math-errno",
            "-fno-trapping-math",
            "-ffp-contract=fast",
        ],
        optional=True,  # with no compiler, the package installs without it
    )
    sources = sorted(glob("sage_drinfeld/**/*.pyx", recursive=True))
    return [Extension(".".join(Path(f).with_suffix("").parts), [f], **options) for f in sources]


# Setuptools runs Cython when it builds, and only then. That is forced, because C left by a build
# with a newer NumPy does not compile with an older one.
setup(ext_modules=extensions(), options={"build_ext": {"force": True}})

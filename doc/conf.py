from pathlib import Path

import sage.all
from sage.repl.preparse import preparse

import sage_drinfeld

project = "sage_drinfeld"
release = sage_drinfeld.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "text"
html_theme = "furo"
html_title = project
html_show_copyright = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
mathjax3_config = {"tex": {"macros": {"GF": [r"\mathbf{F}_{#1}", 1]}}}


def draw_pictures(app):
    """Run the session that a page shows, up to its picture, and save that."""
    source = Path(app.srcdir)
    (source / "_build").mkdir(exist_ok=True)
    pictures = {
        "families": "sato-tate",
        "census": "masses",
        "structure": "volcano",
        "modular": "degrees",
    }
    for page, image in pictures.items():
        session = (source / f"{page}.rst").read_text().partition(".. image::")[0]
        lines = [line.strip() for line in session.splitlines()]
        code = "\n".join(line[6:] for line in lines if line.startswith(("sage: ", "....: ")))
        names = dict(vars(sage.all))
        exec(preparse(code), names)
        names["picture"].save(str(source / "_build" / f"{image}.png"), figsize=(7, 3.5))


def setup(app):
    app.connect("builder-inited", draw_pictures)

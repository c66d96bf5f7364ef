"""A Sphinx extension: the site's contents follow chapter 0's map, and the listings become pages."""

from sphinx.application import Sphinx

from .contents import LISTINGS, course_map, listing, parts, with_site_anchors

PLACEHOLDER = "<!-- The map of chapter 0 goes here. -->"


def chapters() -> str:
    """The map for the front page, and one group in the sidebar for each of its parts."""
    text = course_map().replace("](", "](../notebooks/")
    for title, paths in parts().items():
        entries = "".join(f"../notebooks/{path.stem}\n" for path in paths)
        text += f"\n\n```{{toctree}}\n:caption: {title}\n:hidden:\n\n{entries}```"
    return text


def fill_in(app: Sphinx, name: str, source: list[str]) -> None:
    if name == app.config.root_doc:
        source[0] = source[0].replace(PLACEHOLDER, chapters())
    elif f"{name}.py" in LISTINGS:
        source[0] = listing(f"{name}.py")
    else:
        source[0] = with_site_anchors(source[0])


def setup(app: Sphinx) -> None:
    app.add_source_suffix(".py", "myst-nb")
    app.connect("source-read", fill_in)

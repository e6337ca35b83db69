"""A figure that belongs to no window and no registry."""

from io import BytesIO
from typing import final

from matplotlib.figure import Figure


@final
class NotebookFigure(Figure):
    """Shows itself in a notebook, which a plain figure does only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        picture = BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()

"""The review page."""

from alignment.ui import context, text


def render() -> None:
    context.require_reviewer()
    text.show(context.name(), "term")

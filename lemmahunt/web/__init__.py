"""The local web page, and the JSON API that it stands on."""

from lemmahunt.web.app import create_app

__all__ = ["create_app"]

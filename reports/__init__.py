"""Results as text, Markdown, JSON, JUnit XML, HTML and figures. Computes nothing."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

"""Wiring between the browser, the engine and the pages."""

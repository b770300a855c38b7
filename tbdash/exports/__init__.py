"""Results as files."""

from tbdash.exports.files import FILES, write_folder

__all__ = ["FILES", "write_folder"]

"""Reads WHO's downloads, the World Bank's GDP file and our template. docs/your-data.md gives the rules."""

from tbdash.data.importers.combine import read_files, read_paths
from tbdash.data.importers.sheets import MAX_UPLOAD_BYTES

__all__ = ["MAX_UPLOAD_BYTES", "read_files", "read_paths"]

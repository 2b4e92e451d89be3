"""Programs behind the make recipe and `moses_integration/`. They are not part of the library's API."""

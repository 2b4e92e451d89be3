"""One library function a tool: each opens the files, runs a method on chunks and writes the result."""

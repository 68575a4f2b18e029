"""One module a command; `fortscope.cli` lists them."""

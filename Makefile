# Each target does its own set-up: a virtual environment, the pinned packages, Pango and a browser.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
DEBIAN_LIBRARIES := libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
APT := $(if $(filter 0,$(shell id -u)),,sudo) apt-get

.PHONY: reports test lint generated libraries browser ssh

reports: $(VENV)/ready libraries
	$(BIN)/evidence build --allow inputs $(dir $(wildcard inputs/*/package.yaml))

test: $(VENV)/ready libraries browser ssh
	$(BIN)/pytest -q -n auto

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The catalogues of messages, docs/reference.md and docs/findings.md
generated: $(VENV)/ready
	$(BIN)/python -m tools.catalogue
	$(BIN)/python -m tools.reference

# For the tests of the HTML report
browser: $(VENV)/ready
	@command -v chromium >/dev/null \
	  || { grep -qs '^ID=debian' /etc/os-release && $(APT) update && $(APT) install -y chromium; } \
	  || $(BIN)/playwright install --with-deps chromium

# For the tests of signatures
ssh:
	@command -v ssh-keygen >/dev/null || { $(APT) update && $(APT) install -y openssh-client; }

$(VENV)/ready: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one with make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV) || { $(APT) update && $(APT) install -y python3-venv && $(PYTHON) -m venv $(VENV); }
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[test,lint]'
	touch $@

libraries:
	@if command -v apt-get >/dev/null; then \
	  [ "$$(dpkg -s $(DEBIAN_LIBRARIES) 2>/dev/null | grep -c 'ok installed')" -ge $(words $(DEBIAN_LIBRARIES)) ] \
	    || { $(APT) update && $(APT) install -y $(DEBIAN_LIBRARIES); }; \
	elif command -v brew >/dev/null; then \
	  brew list pango >/dev/null 2>&1 || brew install pango; \
	fi

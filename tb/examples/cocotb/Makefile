# Needs lcdref and cocotb from pip. `make` passes and writes glass.png; `make BUG=1` fails.
BUG = 0

.PHONY: run
run:
	python3 run.py $(BUG)

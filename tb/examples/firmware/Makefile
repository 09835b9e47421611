# `make` passes and writes glass.png; `make BUG=1` fails.
BUG = 0

.PHONY: run
run:
	$(CC) -DBUG=$(BUG) -o test_display test_display.c display.c $(shell lcdref config c) -lcmocka
	./test_display

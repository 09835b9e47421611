# `make run-pins` or `make run-tlm` passes and writes glass.png. With BUG=1 it fails.
BUG = 0

.PHONY: run-pins run-tlm
run-pins run-tlm: run-%: %
	./$* $(BUG)

pins tlm: %: %.cpp chessboard.h
	$(CXX) -std=c++17 -o $@ $< $(shell lcdref config systemc) -lsystemc

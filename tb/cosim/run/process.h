/* Other programs, run without a shell. */
#ifndef COSIM_RUN_PROCESS_H
#define COSIM_RUN_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

/* True if `command`, which ends with NULL, exits with 0. Keeps the end of what it prints. */
bool process_run(const char *const *command, char *output, size_t size);

const char *process_last_line(const char *output);

#endif

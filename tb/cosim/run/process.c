#include "cosim/run/process.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void read_tail(FILE *log, char *output, size_t size) {
    if (fseek(log, 1 - (long)size, SEEK_END) != 0) {
        rewind(log);
    }
    size_t length = fread(output, 1, size - 1, log);
    while (length > 0 && output[length - 1] == '\n') {
        length--;
    }
    output[length] = '\0';
}

bool process_run(const char *const *command, char *output, size_t size) {
    FILE *log = tmpfile();
    unsigned seconds_left = alarm(0);
    alarm(seconds_left);
    pid_t child = log ? fork() : -1;
    if (child == 0) {
        alarm(seconds_left ? seconds_left + 1 : 0); /* so that it does not outlast a time-out */
        dup2(fileno(log), STDOUT_FILENO);
        dup2(fileno(log), STDERR_FILENO);
        execv(command[0], (char *const *)command);
        fprintf(stderr, "cannot run %s: %s\n", command[0], strerror(errno));
        _exit(1);
    }
    int status = -1;
    if (child > 0 && waitpid(child, &status, 0) == child) {
        read_tail(log, output, size);
    } else {
        snprintf(output, size, "cannot run %s: %s", command[0], strerror(errno));
    }
    if (log) {
        fclose(log);
    }
    return status == 0;
}

const char *process_last_line(const char *output) {
    const char *newline = strrchr(output, '\n');
    return newline ? newline + 1 : output;
}

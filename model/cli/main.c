/* The lcdref command. */
#include "cli/config.h"
#include "cli/listings.h"
#include "cli/run.h"

#include <errno.h>
#include <string.h>

static const struct {
    const char *name;
    void (*print)(void);
} LISTINGS[] = {
    {"rules", lr_list_rules}, {"panels", lr_list_panels}, {"--version", lr_list_version},
    {"--help", lr_list_help}, {"-h", lr_list_help},       {"help", lr_list_help},
};

static int dispatch(int argc, char **argv) {
    const char *command = argc > 1 ? argv[1] : "";
    if (strcmp(command, "check") == 0) {
        return lr_cli_check(argv + 2);
    }
    if (strcmp(command, "config") == 0) {
        return lr_cli_config(argc - 1, argv + 1);
    }
    for (size_t i = 0; i < LR_COUNT(LISTINGS); i++) {
        if (strcmp(command, LISTINGS[i].name) != 0) {
            continue;
        }
        bool helps = LISTINGS[i].print == lr_list_help || (argc > 2 && !strcmp(argv[2], "--help"));
        if (argc > 2 && !helps) {
            lr_terminal_complain("%s takes no arguments", command);
            return LR_EXIT_UNUSABLE;
        }
        (helps ? lr_list_help : LISTINGS[i].print)();
        return LR_EXIT_PASS;
    }
    lr_terminal_complain("%s%s; try `lcdref check TRACE`, or `lcdref --help`",
                         argc > 1 ? lr_quote(command).text : "no command was given",
                         argc > 1 ? " is not a command" : "");
    return LR_EXIT_UNUSABLE;
}

int main(int argc, char **argv) {
    setvbuf(stderr, NULL, _IOLBF, 0);
    int status = dispatch(argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != LR_EXIT_UNUSABLE) {
        lr_terminal_complain("standard output: cannot write: %s", strerror(errno));
        return LR_EXIT_UNUSABLE;
    }
    return status;
}

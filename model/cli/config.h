/* `lcdref config`: the flags and files that bring the model into each simulator. */
#ifndef LR_CLI_CONFIG_H
#define LR_CLI_CONFIG_H

/* argv[0] is "config". Returns the exit status. */
int lr_cli_config(int argc, char **argv);

#endif

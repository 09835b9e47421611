/* What the command prints from the model's tables. */
#ifndef LR_CLI_LISTINGS_H
#define LR_CLI_LISTINGS_H

void lr_list_help(void);
void lr_list_version(void);
void lr_list_rules(void);
void lr_list_panels(void);

#endif

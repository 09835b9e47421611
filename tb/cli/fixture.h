/* Files for the tests of model/io, in a folder that lasts as long as the group of tests. */
#ifndef TB_CLI_FIXTURE_H
#define TB_CLI_FIXTURE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* A group's set-up and tear-down. In between, that folder is the current one. */
int fixture_enter(void **state);
int fixture_leave(void **state);

/* These return `path`. */
const char *write_bytes(const char *path, const void *bytes, size_t size);
const char *write_text(const char *path, const char *text);

/* Valid until the next call. */
const char *read_text(const char *path);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

#endif

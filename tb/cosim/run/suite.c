/* The commands that run, or tell of, the designs and tests in tb/cosim/tests. */
#include "cosim/dut/variant.h"
#include "cosim/run/pool.h"
#include "cosim/run/process.h"
#include "cosim/run/report.h"
#include "cosim/run/trial.h"

#include <inttypes.h>
#include <string.h>

enum { PROGRAMS_MAX = 16, RANDOM_CLOCKS = 1000000 };

/* Five times what the longest test needs. */
enum { PATIENCE_CLOCKS = 20000000 };

typedef struct suite {
    trial trials[TRIALS_MAX];
    size_t count;
    const char *programs[PROGRAMS_MAX];
    size_t program_count;
    conditions under;

    const design *unbuilt[TRIALS_MAX];
    char words[TRIALS_MAX][PARAMETERS_SIZE];
} suite;

/* The last two parts of a program's path, such as "systemc/rtl_against_tlm". */
static const char *program_name(const char *path) {
    const char *name = path + strlen(path);
    for (unsigned slashes = 0; name > path && (name[-1] != '/' || ++slashes < 2);) {
        name--;
    }
    return name;
}

static void run_program(const char *path, outcome *result) {
    char output[FAILURE_SIZE];
    snprintf(result->name, sizeof result->name, "%s", program_name(path));
    snprintf(result->reproduce, sizeof result->reproduce, "%s", path);
    result->passed = process_run((const char *[]){path, NULL}, output, sizeof output);
    snprintf(result->detail, sizeof result->detail, "%s",
             result->passed ? process_last_line(output) : output);
}

static void run_task(void *context, size_t index, outcome *result) {
    const suite *all = context;
    if (index < all->count) {
        trial_run(all->trials[index], &all->under, result);
    } else {
        run_program(all->programs[index - all->count], result);
    }
}

/* A borrowed DUT is a mutant or a netlist, of which one failure says enough. */
static bool report_task(void *context, const outcome *result) {
    const suite *all = context;
    report_line(result);
    return result->passed || !all->under.dut;
}

/* A variant that does not build fails each of its tests later, with the cause. */
static void build_task(void *context, size_t index, outcome *result) {
    const suite *all = context;
    printf("  %-9s %s\n", "VERILATE", all->unbuilt[index]->name);
    result->passed = variant_build(all->words[index], NULL) != NULL;
}

static void build_variants(suite *all, arguments given) {
    pool builds = {.context = all, .work = build_task};
    for (size_t i = 0; i < all->count; i++) {
        const design *rtl = all->trials[i].design;
        if (i > 0 && rtl == all->trials[i - 1].design) {
            continue;
        }
        lr_config module;
        char *words = all->words[builds.count];
        design_configure(rtl, NULL, &module);
        design_describe(rtl, &module, words);
        size_t twin = 0;
        while (strcmp(all->words[twin], words) != 0) {
            twin++;
        }
        if (twin == builds.count && !variant_is_built(words)) {
            all->unbuilt[builds.count++] = rtl;
        }
    }
    pool_run(&builds, given);
}

static void choose_programs(suite *all, arguments given) {
    const char *pattern = argument(given, "TEST");
    for (size_t i = 0; i < given.count && !argument(given, "DESIGN"); i++) {
        const char *path = argument_value(given.words[i], "PROGRAM");
        if (path && all->program_count < PROGRAMS_MAX &&
            name_matches(pattern, program_name(path), program_name(path))) {
            all->programs[all->program_count++] = path;
        }
    }
}

static void point_waves_at(const outcome *results, size_t count) {
    const outcome *best = NULL;
    for (const outcome *result = results; result < results + count; result++) {
        if (*result->wave.path && (!best || (best->passed && !result->passed))) {
            best = result;
        }
    }
    if (best) {
        wave_note_save(&best->wave);
        printf("`make waves` opens %s\n", best->wave.path);
    }
}

static conditions conditions_of(arguments given) {
    return (conditions){
        .seed = argument_seed(given),
        .patience = argument_number(given, "MAX_CLOCKS", 1, INT64_MAX, PATIENCE_CLOCKS),
        .dut = argument(given, "DUT"),
        .waves = argument(given, "WAVES"),
    };
}

int command_suite(arguments given) {
    static suite all;
    all.under = conditions_of(given);
    all.count = trials_choose(all.trials, argument(given, "DESIGN"), argument(given, "TEST"));
    all.under.always_dump = all.count == 1;
    choose_programs(&all, given);
    if (all.count + all.program_count == 0) {
        refuse("TEST: no test matches '%s'; `" COSIM_FOLDER "/cosim list` shows them",
               argument(given, "TEST"));
    }
    if (!all.under.dut) {
        build_variants(&all, given);
    } else if (all.count == 0 || all.trials[0].design != all.trials[all.count - 1].design) {
        refuse("DUT: it stands for one design, so name that with DESIGN");
    }

    pool tasks = {all.count + all.program_count, &all, run_task, report_task};
    const outcome *results = pool_run(&tasks, given);
    if (!all.under.dut) {
        report_margins(results, tasks.count);
    }
    point_waves_at(results, tasks.count);
    return report_close(results, tasks.count, "cosim", argument(given, "JUNIT"));
}

int command_random(arguments given) {
    static trial trials[TRIALS_MAX];
    static outcome result;
    conditions under = conditions_of(given);
    under.budget = argument_number(given, "CLOCKS", 1, INT64_MAX, RANDOM_CLOCKS);
    size_t count = trials_choose(trials, argument(given, "DESIGN"), "random");
    if (count == 0) {
        refuse("DESIGN: %s has no random test", argument(given, "DESIGN"));
    }
    trial_run(trials[under.seed % count], &under, &result);
    report_line(&result);
    wave_note_save(&result.wave);
    return result.passed ? EXIT_PASS : EXIT_FAIL;
}

int command_list(arguments given) {
    static trial trials[TRIALS_MAX];
    size_t count = trials_choose(trials, argument(given, "DESIGN"), argument(given, "TEST"));
    for (size_t i = 0; i < count; i++) {
        printf("%s/%s\n", trials[i].design->name, trials[i].test->name);
    }
    return EXIT_PASS;
}

int command_parameters(arguments given) {
    const design *rtl = design_find(argument(given, "DESIGN"));
    lr_config module;
    char words[PARAMETERS_SIZE];
    design_configure(rtl, NULL, &module);
    design_describe_module(rtl, &module, words);
    puts(words);
    design_describe(rtl, &module, words);
    puts(words);
    return EXIT_PASS;
}

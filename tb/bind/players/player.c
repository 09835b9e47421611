/* Plays traffic.txt straight into the step function: what each binding is compared with. */
#include "rows.h"

#include <lcdref.h>

enum { WATCHER = LANES, INSTANCES };

static const char *const NAMES[INSTANCES] = {"i8080",  "m6800", "serial",
                                             "t6963c", "split", "watcher"};

typedef struct instance {
    lcdref *lcd;
    uint32_t levels, unknown;
    lcdref_drive drive;
} instance;

static void print_finding(void *lcd, const lcdref_finding *finding) {
    char text[1024];
    lcdref_finding_format(finding, text, sizeof text);
    printf("lcdref %s: %s\n", lcdref_info_get(lcd)->name, text);
}

static bool open_instance(instance *self, const char *name, bool passive) {
    char options[256];
    snprintf(options, sizeof options, "name=%s panel=%s.panel image=%s.pbm json=%s.json %s", name,
             name, name, name, passive ? "passive strict" : "");
    lcdref_error error;
    *self = (instance){.lcd = lcdref_open(options, &error), .drive.next_ps = LCDREF_NEVER};
    if (!self->lcd) {
        puts(error.message);
        return false;
    }
    lcdref_finding_watch(self->lcd, print_finding, self->lcd);
    return true;
}

static void step(instance *all, unsigned lane, int64_t time_ps) {
    instance *self = &all[lane];
    lcdref_pins_step(self->lcd, time_ps, self->levels, self->unknown, &self->drive);
    lcdref_pins_settle(self->lcd);
    if (lane == 0) {
        lcdref_byte data = self->drive.driving ? self->drive.data : (lcdref_byte){0, 0};
        uint32_t unknown = self->drive.driving ? data.unknown : self->unknown;
        lcdref_pins_step(all[WATCHER].lcd, time_ps, self->levels | data.value | data.unknown,
                         unknown, NULL);
        lcdref_pins_settle(all[WATCHER].lcd);
    }
}

static void play(instance *all, const row *next, int64_t time_ps) {
    instance *self = &all[next->lane];
    while (self->drive.next_ps <= time_ps) {
        step(all, next->lane, self->drive.next_ps);
    }
    if (next->word & SAMPLE) {
        lcdref_byte data = self->drive.data;
        sample_print(next->lane, data.value, data.unknown, self->drive.driving);
        return;
    }
    bool driven = next->word & HOST_OE;
    self->levels = driven ? next->word | next->unknown : next->word & ~(uint32_t)LCDREF_D;
    self->unknown = driven ? next->unknown : LCDREF_D;
    step(all, next->lane, time_ps);
}

int main(void) {
    instance all[INSTANCES];
    for (unsigned i = 0; i < INSTANCES; i++) {
        if (!open_instance(&all[i], NAMES[i], i == WATCHER)) {
            return 1;
        }
    }
    FILE *file = fopen("traffic.txt", "r");
    int64_t time_ps = 0;
    for (row next; row_read(file, &next);) {
        time_ps += next.delay_ns * INT64_C(1000);
        play(all, &next, time_ps);
    }
    fclose(file);

    bool passed = true;
    for (unsigned i = 0; i < INSTANCES; i++) {
        passed &= lcdref_conclude(all[i].lcd, NULL) == LCDREF_OK && lcdref_passing(all[i].lcd);
        lcdref_destroy(all[i].lcd);
    }
    return passed ? 0 : 1;
}

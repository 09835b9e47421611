/* $lcdref_attach(pinout, options, pins, data, driving), for Icarus Verilog. */
#include "bind/sim/lcdref_sim.h"

#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

enum { PINOUT, OPTIONS, PINS, DATA, DRIVING, ARGUMENT_COUNT };

typedef struct instance {
    lr_sim *sim;
    vpiHandle data, driving;
    uint32_t levels, unknown, drive;
    int64_t alarm; /* the time of the latest wake-up that was asked for */
} instance;

typedef PLI_INT32 callback(p_cb_data event);

static void call_back(instance *self, PLI_INT32 reason, callback *routine, vpiHandle object,
                      int64_t delay) {
    s_vpi_time time = {
        .type = vpiSimTime, .high = (PLI_UINT32)(delay >> 32), .low = (PLI_UINT32)delay};
    s_vpi_value value = {.format = vpiSuppressVal};
    s_cb_data request = {reason, routine, object, &time, &value, 0, (PLI_BYTE8 *)self};
    vpi_free_object(vpi_register_cb(&request));
}

static int64_t now(void) {
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    return (int64_t)((uint64_t)time.high << 32 | time.low);
}

static void put(vpiHandle variable, uint32_t value, uint32_t unknown) {
    s_vpi_vecval bits = {(PLI_INT32)(value & ~unknown), (PLI_INT32)unknown};
    s_vpi_value vector = {.format = vpiVectorVal, .value.vector = &bits};
    vpi_put_value(variable, &vector, NULL, vpiNoDelay);
}

static callback on_alarm;

static void step(instance *self) {
    int64_t ticks = now();
    uint32_t drive = lr_sim_step(self->sim, ticks, self->levels, self->unknown);
    int64_t delay = lr_sim_delay(self->sim, ticks);
    if (delay != 0 && self->alarm != ticks + delay) {
        self->alarm = ticks + delay;
        call_back(self, cbAfterDelay, on_alarm, NULL, delay);
    }
    if (drive != self->drive) { /* last, because through an inout this comes back here */
        self->drive = drive;
        put(self->data, drive & LCDREF_D, drive >> LR_SIM_UNKNOWN_SHIFT & LCDREF_D);
        put(self->driving, (self->drive & LR_SIM_DRIVING) != 0, 0);
    }
}

static PLI_INT32 on_alarm(p_cb_data event) {
    step((instance *)event->user_data);
    return 0;
}

static void read_pins(instance *self, vpiHandle pins) {
    s_vpi_value value = {.format = vpiVectorVal};
    vpi_get_value(pins, &value);
    self->levels = (uint32_t)value.value.vector->aval;
    self->unknown = (uint32_t)value.value.vector->bval;
    step(self);
}

static PLI_INT32 on_pins(p_cb_data event) {
    read_pins((instance *)event->user_data, event->obj);
    return 0;
}

static PLI_INT32 on_end(p_cb_data event) {
    instance *self = (instance *)event->user_data;
    lr_sim_close(self->sim);
    free(self);
    if (lr_sim_failed()) {
        vpip_set_return_value(EXIT_FAILURE);
    }
    return 0;
}

/* Copied, because the simulator reuses its buffer. */
static char *text_of(vpiHandle parameter) {
    s_vpi_value value = {.format = vpiStringVal};
    vpi_get_value(parameter, &value);
    return strdup(value.value.str);
}

static lr_sim *open_sim(vpiHandle call, const vpiHandle *arguments) {
    int64_t ticks_per_second = lr_sim_ticks_per_second(vpi_get(vpiTimePrecision, NULL));
    char *pinout = text_of(arguments[PINOUT]);
    char *options = text_of(arguments[OPTIONS]);
    const char *path = vpi_get_str(vpiFullName, vpi_handle(vpiScope, vpi_handle(vpiScope, call)));
    lr_sim *sim = pinout && options ? lr_sim_open(path, pinout, options, ticks_per_second) : NULL;
    free(pinout);
    free(options);
    return sim;
}

static PLI_INT32 attach(PLI_BYTE8 *unused) {
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    vpiHandle iterator = vpi_iterate(vpiArgument, call);
    vpiHandle arguments[ARGUMENT_COUNT];
    for (int i = 0; i < ARGUMENT_COUNT; i++) {
        arguments[i] = vpi_scan(iterator);
    }
    vpi_free_object(iterator);

    instance *self = malloc(sizeof *self);
    lr_sim *sim = self ? open_sim(call, arguments) : NULL;
    if (!sim) {
        free(self);
        vpip_set_return_value(EXIT_FAILURE);
        vpi_control(vpiFinish, 0);
        return 0;
    }
    *self = (instance){
        .sim = sim, .data = arguments[DATA], .driving = arguments[DRIVING], .drive = UINT32_MAX};
    call_back(self, cbEndOfSimulation, on_end, NULL, 0);
    call_back(self, cbValueChange, on_pins, arguments[PINS], 0);
    read_pins(self, arguments[PINS]); /* a first value calls nothing back */
    return 0;
}

static void print(const char *text) {
    vpi_printf("%s", text);
    vpi_flush();
}

static void register_task(void) {
    s_vpi_systf_data task = {.type = vpiSysTask, .tfname = "$lcdref_attach", .calltf = attach};
    vpi_register_systf(&task);
    lr_sim_print_with(print);
}

__attribute__((visibility("default"))) void (*vlog_startup_routines[])(void) = {register_task,
                                                                                NULL};

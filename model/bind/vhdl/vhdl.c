/* A VHDL function cannot take a handle, so lcdref_pins.vhd steps through this procedure. */
#include "bind/sim/lcdref_sim.h"

__attribute__((visibility("default"))) void lr_vhdl_step(lr_sim *sim, int64_t ticks,
                                                         uint32_t levels, uint32_t unknown,
                                                         uint32_t *drive, int64_t *delay);

void lr_vhdl_step(lr_sim *sim, int64_t ticks, uint32_t levels, uint32_t unknown, uint32_t *drive,
                  int64_t *delay) {
    *drive = lr_sim_step(sim, ticks, levels, unknown);
    *delay = lr_sim_delay(sim, ticks);
}

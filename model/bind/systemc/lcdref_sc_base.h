/* What lcdref's SystemC modules share. Include lcdref_systemc.h or lcdref_tlm.h instead. */
#ifndef LCDREF_SC_BASE_H
#define LCDREF_SC_BASE_H

#include "lcdref_sim.h"

#include <string>
#include <systemc>
#include <utility>

/*
 * The run is concluded when the module is destroyed or the program ends. If any module failed, the
 * program exits with 1 whatever sc_main returns.
 */
class lcdref_sc_module : public sc_core::sc_module {
public:
    /* The handle, for the rest of lcdref.h. It exists from the end of elaboration. */
    lcdref *model() const {
        sc_assert(sim_ && "there is no model before sc_start");
        return lr_sim_model(sim_);
    }

    /* Concludes the run now. The verdict is then yours to act on, and not in the exit status. */
    [[nodiscard]] bool conclude() {
        return sim_ && lr_sim_conclude(sim_);
    }

    ~lcdref_sc_module() override {
        if (sim_) {
            lr_sim_close(sim_);
        }
    }

protected:
    template <typename Interface>
    using optional_port = sc_core::sc_port<Interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
    using optional_in = optional_port<sc_core::sc_signal_in_if<bool>>;

    lcdref_sc_module(const sc_core::sc_module_name &name, std::string options)
        : sc_module(name), options_(std::move(options)) {}

    void open(const std::string &pinout) {
        auto second = static_cast<int64_t>(sc_core::sc_time(1, sc_core::SC_SEC).value());
        lr_sim_guard_exit();
        sim_ = lr_sim_open(name(), pinout.c_str(), options_.c_str(), second);
        if (!sim_) {
            SC_REPORT_ERROR("lcdref", "the model cannot start");
        }
    }

    lr_sim *sim() const {
        return sim_;
    }

private:
    std::string options_;
    lr_sim *sim_ = nullptr;
};

#endif

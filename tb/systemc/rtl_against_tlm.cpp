/*
 * The same bytes go through the Verilated RTL into a pin-level module, and into a TLM target. Both
 * must give the reads and the picture that traffic.c intends, and end with the same RAM.
 */
#include "Vmasters.h"

extern "C" {
#include "systemc/traffic.h"
}

#include <lcdref_systemc.h>
#include <lcdref_tlm.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <algorithm>

using namespace sc_core;

namespace {

struct scenario {
    uint32_t bus; /* as masters.sv numbers them */
    const char *options;
    unsigned cycle_ns; /* the datasheet's shortest time a byte */
    unsigned clock_ns = 40;
    const char *broken_rule = nullptr;
};

unsigned failures = 0;
unsigned finished = 0;

template <typename Lcd> class bench : public sc_module {
public:
    SC_HAS_PROCESS(bench);

    bench(const sc_module_name &name, const scenario &plan)
        : sc_module(name), plan_(plan), pins_("pins", plan.options), target_("tlm", plan.options) {
        bind_rtl();
        bind(pins_);
        pins_.res_n(res_n_);
        socket_.bind(target_.socket);
        SC_THREAD(run);
    }

private:
    void bind_rtl() {
        const std::pair<sc_in<bool> &, sc_signal<bool> &> inputs[] = {
            {rtl_.clk_i, clk_}, {rtl_.rst_ni, rst_n_}, {rtl_.req_valid_i, valid_}};
        const std::pair<sc_in<uint32_t> &, sc_signal<uint32_t> &> words[] = {
            {rtl_.bus_i, bus_},
            {rtl_.req_op_i, op_},
            {rtl_.req_data_i, data_},
            {rtl_.req_chips_i, chips_},
            {rtl_.d_i, lcd_d_}};
        const std::pair<sc_out<bool> &, sc_signal<bool> &> outputs[] = {
            {rtl_.req_ready_o, ready_}, {rtl_.rsp_valid_o, answered_},
            {rtl_.idle_o, idle_},       {rtl_.res_no, res_n_},
            {rtl_.cs_no, cs_n_},        {rtl_.cs_slave_no, cs_slave_n_},
            {rtl_.a0_o, a0_},           {rtl_.wr_no, wr_n_},
            {rtl_.rd_no, rd_n_},        {rtl_.si_o, si_},
            {rtl_.scl_o, scl_},         {rtl_.d_oe_o, d_oe_}};
        auto bind_port = [](auto &pair) { pair.first(pair.second); };
        std::for_each(std::begin(inputs), std::end(inputs), bind_port);
        std::for_each(std::begin(words), std::end(words), bind_port);
        std::for_each(std::begin(outputs), std::end(outputs), bind_port);
        rtl_.rsp_data_o(answer_);
        rtl_.d_o(host_d_);
    }

    void bind_parallel(lcdref_sc_parallel<uint32_t> &lcd) {
        lcd.wr_n(wr_n_);
        lcd.rd_n(rd_n_);
        lcd.host_d(host_d_);
        lcd.host_d_oe(d_oe_);
        lcd.lcd_d(lcd_d_);
    }

    template <typename St7565> void bind_selects(St7565 &lcd) {
        lcd.cs_n(cs_n_);
        lcd.cs_slave_n(cs_slave_n_);
        lcd.a0(a0_);
    }

    void bind(lcdref_sc_st7565<> &lcd) {
        bind_parallel(lcd);
        bind_selects(lcd);
    }

    void bind(lcdref_sc_st7565_spi &lcd) {
        bind_selects(lcd);
        lcd.scl(scl_);
        lcd.si(si_);
    }

    void bind(lcdref_sc_t6963c<> &lcd) {
        bind_parallel(lcd);
        lcd.ce_n(cs_n_);
        lcd.cd(a0_);
    }

    void require(bool holds, const char *claim) {
        if (!holds) {
            std::cout << "FAIL " << name() << ": " << claim << "\n";
            failures++;
        }
    }

    /* Returns the level that `flag` had at the clock's edge. */
    bool tick(const sc_signal<bool> &flag) {
        clk_ = false;
        wait(plan_.clock_ns / 2.0, SC_NS);
        bool level = flag;
        clk_ = true;
        wait(plan_.clock_ns / 2.0, SC_NS);
        return level;
    }

    uint8_t through_rtl(const traffic_byte &byte) {
        op_ = byte.kind;
        data_ = byte.value;
        chips_ = byte.chips;
        valid_ = true;
        while (!tick(ready_)) {
        }
        valid_ = false;
        while (byte.kind >= LCDREF_STATUS_READ && !answered_) {
            tick(answered_);
        }
        return static_cast<uint8_t>(answer_);
    }

    uint8_t through_tlm(const traffic_byte &byte, sc_time &delay) {
        bool is_data = byte.kind == LCDREF_DATA_WRITE || byte.kind == LCDREF_DATA_READ;
        bool reads = byte.kind >= LCDREF_STATUS_READ;
        uint8_t value = reads ? ~byte.value : byte.value;
        tlm::tlm_generic_payload payload;
        payload.set_command(reads ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND);
        payload.set_address(2 * (byte.chips - 1) + (is_data != (plan_.bus == 3)));
        payload.set_data_ptr(&value);
        payload.set_data_length(1);
        socket_->b_transport(payload, delay);
        require(payload.is_response_ok(), "the target takes each byte");
        return value;
    }

    void compare_ends(const lcdref_info &module) {
        for (lcdref *lcd : {pins_.model(), target_.model()}) {
            require(lcdref_glass_expect(lcd, traffic_.dots, module.width, module.height),
                    "the glass shows the picture");
        }
        for (unsigned chip = 0; chip < module.chips; chip++) {
            const lcdref_ram *left = lcdref_ram_get(pins_.model(), chip);
            const lcdref_ram *right = lcdref_ram_get(target_.model(), chip);
            require(std::equal(left->value, left->value + left->size, right->value) &&
                        std::equal(left->unknown, left->unknown + left->size, right->unknown),
                    "both hold the same RAM");
        }
        require(target_.conclude(), "the TLM target passes");
        require(pins_.conclude() == !plan_.broken_rule, "the pin-level verdict is as planned");
        require(!plan_.broken_rule || lcdref_finding_find(pins_.model(), plan_.broken_rule),
                "the planned rule is broken");
    }

    void run() {
        const lcdref_info &module = *lcdref_info_get(pins_.model());
        traffic_make(&traffic_, &module);
        bus_ = plan_.bus;
        tick(idle_);
        rst_n_ = true;
        target_.reset();

        sc_time annotated;
        for (size_t i = 0; i < traffic_.count; i++) {
            const traffic_byte &byte = traffic_.bytes[i];
            sc_time delay;
            uint8_t from_tlm = through_tlm(byte, delay);
            uint8_t from_rtl = through_rtl(byte);
            annotated += delay;
            if (byte.kind >= LCDREF_STATUS_READ && !byte.junk) {
                require(from_rtl == byte.value && from_tlm == byte.value, "both read the byte");
            }
        }
        while (!tick(idle_)) {
        }
        require(annotated == sc_time(plan_.cycle_ns, SC_NS) * static_cast<double>(traffic_.count),
                "each byte is annotated with the cycle time");
        require(plan_.broken_rule || annotated <= sc_time_stamp(),
                "the RTL is no faster than that");
        compare_ends(module);
        finished++;
    }

    scenario plan_;
    traffic traffic_{};
    Vmasters rtl_{"rtl"};
    Lcd pins_;
    lcdref_tlm_target<> target_;
    tlm_utils::simple_initiator_socket<bench> socket_{"socket"};
    sc_signal<bool> clk_, rst_n_, valid_, ready_, answered_, idle_;
    sc_signal<bool> res_n_, cs_n_, cs_slave_n_, a0_, wr_n_, rd_n_, si_, scl_, d_oe_;
    sc_signal<uint32_t> bus_, op_, data_, chips_, answer_, host_d_, lcd_d_;
};

} // namespace

int sc_main(int /*argc*/, char * /*argv*/[]) {
    bench<lcdref_sc_st7565<>> i8080("i8080", {0, "panel=g986 strict", 240});
    bench<lcdref_sc_st7565<>> m6800("m6800", {1, "panel=wo24064a bus=6800 strict", 240});
    bench<lcdref_sc_st7565_spi> serial("serial", {2, "panel=wo24064a bus=spi strict", 8 * 50});
    bench<lcdref_sc_t6963c<>> t6963c("t6963c", {3, "panel=wg12864d strict", 80 + 40});
    bench<lcdref_sc_st7565_spi> overclocked("overclocked",
                                            {2, "panel=g986 bus=spi strict", 8 * 50, 20, "tSCYC"});
    const size_t benches = sc_get_top_level_objects().size();

    sc_start(50, SC_MS);
    std::cout << finished << " of " << benches << " benches finished, with " << failures
              << " differences between the RTL on the pins and TLM\n";
    return finished == benches && failures == 0 ? 0 : 1;
}

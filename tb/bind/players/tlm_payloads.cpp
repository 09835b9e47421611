/*
 * What the TLM target makes of bursts and of payloads that it cannot serve. With an argument,
 * it then breaks a rule after its verdict.
 */
#include <lcdref_tlm.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <vector>

using namespace sc_core;
using namespace tlm;

SC_MODULE(platform) {
    using initiator = tlm_utils::simple_initiator_socket<platform>;
    initiator bus{"bus"}, serial_bus{"serial_bus"}, watched_bus{"watched_bus"};
    lcdref_tlm_target<> lcd{"lcd"}, serial{"serial", "bus=spi"}, watcher{"watcher", "passive"};
    tlm_generic_payload payload;
    std::vector<unsigned char> bytes;
    sc_time delay;

    SC_CTOR(platform) {
        bus.bind(lcd.socket);
        serial_bus.bind(serial.socket);
        watched_bus.bind(watcher.socket);
        SC_THREAD(run);
    }

    tlm_response_status send(initiator & socket, tlm_command command, unsigned address,
                             std::vector<unsigned char> data, unsigned streaming_width = 1) {
        bytes = std::move(data);
        delay = SC_ZERO_TIME;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(bytes.data());
        payload.set_data_length(bytes.size());
        payload.set_streaming_width(streaming_width);
        socket->b_transport(payload, delay);
        return payload.get_response_status();
    }

    void bursts() {
        lcd.reset();
        sc_assert(send(bus, TLM_WRITE_COMMAND, 1, {0x11, 0x22, 0x33}) == TLM_OK_RESPONSE);
        sc_assert(delay == sc_time(3 * 240, SC_NS));
        send(bus, TLM_WRITE_COMMAND, 0, {0x10, 0x00});
        send(bus, TLM_READ_COMMAND, 1, {0, 0, 0, 0});
        sc_assert(bytes[1] == 0x11 && bytes[2] == 0x22 && bytes[3] == 0x33);
    }

    void refusals() {
        uint64_t before = lcdref_transfer_count(lcd.model());
        sc_assert(send(bus, TLM_WRITE_COMMAND, 2, {0}) == TLM_ADDRESS_ERROR_RESPONSE);
        sc_assert(send(bus, TLM_WRITE_COMMAND, 0, {0, 0}, 2) == TLM_BURST_ERROR_RESPONSE);
        sc_assert(send(bus, TLM_IGNORE_COMMAND, 0, {0}) == TLM_OK_RESPONSE);
        sc_assert(send(serial_bus, TLM_READ_COMMAND, 0, {0}) == TLM_COMMAND_ERROR_RESPONSE);
        unsigned char enable = TLM_BYTE_DISABLED;
        payload.set_byte_enable_ptr(&enable);
        sc_assert(send(bus, TLM_WRITE_COMMAND, 0, {0}) == TLM_BYTE_ENABLE_ERROR_RESPONSE);
        payload.set_byte_enable_ptr(nullptr);
        sc_assert(lcdref_transfer_count(lcd.model()) == before && delay == SC_ZERO_TIME);
    }

    void watching() {
        watcher.reset();
        send(watched_bus, TLM_READ_COMMAND, 0, {0x77});
        sc_assert(bytes[0] == 0x77 && delay == SC_ZERO_TIME);
        sc_assert(lcdref_transfer_count(watcher.model()) == 1);
    }

    void run() {
        bursts();
        refusals();
        watching();
        sc_assert(!serial.conclude()); // it has had no byte, and so has no say in the exit status
        std::cout << "all payloads were answered\n";
        if (sc_argc() > 1) {
            sc_assert(lcd.conclude());
            send(bus, TLM_WRITE_COMMAND, 0, {0xFF});
        }
    }
};

int sc_main(int /*argc*/, char * /*argv*/[]) {
    platform top("top");
    sc_start();
    return 0;
}

#include "chessboard.h"

#include <lcdref_tlm.h>
#include <tlm_utils/simple_initiator_socket.h>

using namespace sc_core;

SC_MODULE(platform) {
    tlm_utils::simple_initiator_socket<platform> bus{"bus"};
    lcdref_tlm_target<> lcd{"lcd", "panel=g986 image=glass.png"};
    unsigned command_address = 0, data_address = 1;

    SC_CTOR(platform) {
        bus.bind(lcd.socket);
        SC_THREAD(run);
    }

    void send(bool is_data, unsigned char byte) {
        tlm::tlm_generic_payload payload;
        payload.set_write();
        payload.set_address(is_data ? data_address : command_address);
        payload.set_data_ptr(&byte);
        payload.set_data_length(1);
        sc_time delay;
        bus->b_transport(payload, delay);
        sc_assert(payload.is_response_ok());
        wait(delay);
    }

    void run() {
        lcd.reset();
        draw_chessboard([this](bool is_data, unsigned char byte) { send(is_data, byte); });
        std::cout << "a frame takes " << sc_time_stamp() << "\n";
    }
};

int sc_main(int argc, char *argv[]) {
    platform top("top");
    if (argc > 1 && argv[1] == std::string("1")) {
        std::swap(top.command_address, top.data_address); // the planted bug; TLM has no pin timing
    }
    sc_start();
    return 0;
}

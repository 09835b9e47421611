/* The driver that both examples share: it sets up a 98x64 ST7565 and draws a chessboard. */
#ifndef CHESSBOARD_H
#define CHESSBOARD_H

#include <initializer_list>

/* Calls send(is_data, byte) for each byte. */
template <typename Send> void draw_chessboard(Send send) {
    for (int command : {0xA2, 0xA0, 0xC0, 0x25, 0x81, 0x24, 0x2F}) {
        send(false, command);
    }
    for (int page = 0; page < 8; page++) {
        for (int command : {0xB0 + page, 0x10, 0x00}) {
            send(false, command);
        }
        for (int column = 0; column < 98; column++) {
            send(true, (page + column / 8) % 2 * 0xFF);
        }
    }
    send(false, 0xAF);
}

#endif

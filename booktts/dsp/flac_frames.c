#include "kernel.h"

// Write `number` the way UTF-8 writes a character. Returns its length.
static int put_number(uint8_t *target, Int number) {
    if (number < 0x80) return *target = number, 1;
    int length = 2;
    while (number >> (5 * length + 1)) length++;
    target[0] = (0xFF00 >> length & 0xFF) | number >> 6 * (length - 1);
    for (int place = 1; place < length; place++) target[place] = 0x80 | (number >> 6 * (length - 1 - place) & 0x3F);
    return length;
}

// Returns the bytes written, or -1 if a frame is too short to be one.
KERNEL Int renumber_frames(const Bytes frames, const Ints sizes, Int number, const Ints crc8, const Ints crc16,
                           Bytes result) {
    const uint8_t *frame = frames.at;
    uint8_t *target = result.at;
    for (Int row = 0; row < sizes.length; frame += sizes.at[row++]) {
        if (sizes.at[row] < 8 || sizes.at[row] > frames.at + frames.length - frame) return -1;
        int old = 5;  // past the old number, whose first byte has a leading 1 for each of its bytes
        while (frame[4] & 0x80 && frame[4] & 0x80 >> (old - 4)) old++;
        int size_code = frame[2] >> 4, rate_code = frame[2] & 15;
        int extra = (size_code == 6) + 2 * (size_code == 7) + (rate_code == 12) + 2 * (rate_code > 12);
        Int body = sizes.at[row] - (old + extra + 1) - 2, at = 4 + put_number(target + 4, number + row);
        if (body < 0) return -1;
        memcpy(target, frame, 4);
        memcpy(target + at, frame + old, extra);
        at += extra;
        int32_t check = 0;
        for (Int byte = 0; byte < at; byte++) check = crc8.at[check ^ target[byte]];
        target[at++] = check;
        memcpy(target + at, frame + old + extra + 1, body);
        at += body, check = 0;
        for (Int byte = 0; byte < at; byte++) check = (check << 8 & 0xFFFF) ^ crc16.at[check >> 8 ^ target[byte]];
        target[at++] = check >> 8;
        target[at++] = check & 0xFF;
        target += at;
    }
    return target - result.at;
}

#ifndef FTX_FORMATS_MACROS_RAM_H
#define FTX_FORMATS_MACROS_RAM_H
#include "formats/macros/model.h"

/* A block RAM as an array of bits, which each port sees as words of its own width. A lane is one bit of a word. */
enum { RAM_PORTS = 2, WIDEST_WORD = 72, WIDEST_ADDRESS = 16, BITS_WITH_PARITY = 9 };

typedef struct {
    net_id net;
    bool falling_edge;
} ram_clock;

typedef struct {
    ram_clock clock;
    size_t width; /* 0 if the port is not used */
    net_id address[WIDEST_ADDRESS];
    size_t address_bits; /* of a word, the least significant first */
} ram_access;

typedef struct {
    ram_access access;
    net_id data[WIDEST_WORD], enable[WIDEST_WORD];
    bool lets_read_old; /* another port that reads the word on the same edge gets what it was; else that is undefined */
} ram_writer;

/* What a port reads while it writes. */
typedef enum { READS_NEW, READS_OLD, READS_NOTHING, READS_UNDEFINED } own_write;

typedef struct {
    net_id enable;
    net_id reset; /* it comes before the enable; NO_NET if there is none */
    bool is_asynchronous;
} ram_register;

typedef struct {
    net_id pin;       /* NO_NET if nothing reads it */
    const char *name; /* of the pin */
    start_value start;
    bool reset_value;
} ram_lane;

typedef struct {
    ram_access access;
    ram_register latch;
    ram_register pipeline; /* a second register, if it has an enable */
    net_id writes;         /* this port does; NO_NET if it is the read half of none */
    own_write while_writing;
    ram_lane lanes[WIDEST_WORD];
} ram_reader;

typedef struct {
    size_t bits, row_width; /* the bit i is the site "memory[i / row_width][i % row_width]" */
    size_t (*bit_of)(size_t width, size_t word, size_t lane);
    const bool *contents; /* NULL if they are unknown */
    /* The two with one number are halves of one port, if the reader has `writes`. */
    ram_writer writers[RAM_PORTS];
    ram_reader readers[RAM_PORTS];
} ram;

void ram_place(macro_model *m, const ram *r);

/* The layout in which each byte has a ninth bit, which only words of 9 bits or more have. */
size_t ram_bit_with_parity(size_t width, size_t word, size_t lane);
/* For that layout: the number of address bits that choose within a word. Refuses a width that is none of its. */
size_t ram_address_shift(const macro_model *m, size_t width, size_t widest);

#endif

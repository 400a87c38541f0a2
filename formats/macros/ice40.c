/* The models of the iCE40's RAM blocks. */
#include <string.h>

#include "formats/macros/ram.h"
#include "netlist/bus.h"

enum { ROW = 16, ROW_ADDRESS = 8, ROWS = 1 << ROW_ADDRESS, BITS_PER_INIT = 256, MODES = 4 };
enum { LARGE_ADDRESS = 14, LANES_PER_MASK = 4 };

/* A narrow word has every second, fourth or eighth bit of a row, and the address's upper bits say which. */
static size_t interleaved_bit(size_t width, size_t word, size_t lane) {
    return word % ROWS * ROW + lane * (ROW / width) + word / ROWS;
}

static size_t plain_bit(size_t width, size_t word, size_t lane) { return word * width + lane; }

/* The data pin that carries a lane. */
static uint32_t pin_of_lane(size_t width, size_t lane) {
    size_t stride = ROW / width;
    return (uint32_t)(lane * stride + (stride > 2 ? stride / 2 - 1 : 0));
}

static ram_access access_of(const macro_model *m, const char *clock, const char *address, size_t bits, size_t width) {
    ram_access a = {{model_input(m, clock, 0, false), clock[strlen(clock) - 1] == 'N'}, width, .address_bits = bits};
    for (uint32_t i = 0; i < bits; i++) a.address[i] = model_input(m, address, i, false);
    return a;
}

static ram_access access_in_mode(macro_model *m, const char *parameter, const char *clock, const char *address) {
    uint32_t mode = model_number(m, parameter, 0);
    if (mode >= MODES) model_refuse(m, pool_printf(m->pool, "%s = %u", parameter, mode));
    return access_of(m, clock, address, ROW_ADDRESS + mode, (size_t)ROW >> mode);
}

static ram_lane lane_at(const macro_model *m, const char *bus, uint32_t pin) {
    return (ram_lane){model_output(m, bus, pin), bus_bit_name(m->pool, bus, pin), START_UNKNOWN, false};
}

void model_ice40_ram(macro_model *m) {
    const char *edges = m->cell->type + strlen("SB_RAM40_4K");
    bool *contents = NEW_ARRAY(m->pool, bool, (size_t)ROWS *ROW);
    for (size_t i = 0; i < ROWS * ROW / BITS_PER_INIT; i++)
        memcpy(contents + i * BITS_PER_INIT, model_bits(m, pool_printf(m->pool, "INIT_%zX", i), BITS_PER_INIT),
               BITS_PER_INIT);
    model_choice(m, "INIT_FILE", (const char *[]){"", NULL});
    ram r = {(size_t)ROWS * ROW, ROW, interleaved_bit, .contents = contents};

    ram_writer *w = r.writers;
    w->access = access_in_mode(m, "WRITE_MODE", strstr(edges, "NW") ? "WCLKN" : "WCLK", "WADDR");
    net_id writes = model_and(m, model_input(m, "WE", 0, false), model_input(m, "WCLKE", 0, true));
    for (uint32_t lane = 0; lane < w->access.width; lane++) {
        net_id masked = w->access.width == ROW ? model_input(m, "MASK", lane, false) : m->constant[0];
        w->data[lane] = model_input(m, "WDATA", pin_of_lane(w->access.width, lane), false);
        w->enable[lane] = model_and(m, writes, model_not(m, masked));
    }

    ram_reader *reader = r.readers;
    reader->access = access_in_mode(m, "READ_MODE", strstr(edges, "NR") ? "RCLKN" : "RCLK", "RADDR");
    reader->latch.enable = model_and(m, model_input(m, "RE", 0, false), model_input(m, "RCLKE", 0, true));
    for (uint32_t pin = 0, lane = 0; pin < ROW; pin++) {
        if (pin == pin_of_lane(reader->access.width, lane))
            reader->lanes[lane++] = lane_at(m, "RDATA", pin);
        else
            model_drive(m, model_output(m, "RDATA", pin), m->constant[0]);
    }
    ram_place(m, &r);
    model_end(m, (const char *[]){NULL});
}

void model_ice40_single_port_ram(macro_model *m) {
    bool is_awake = model_input(m, "STANDBY", 0, false) == m->constant[0] &&
                    model_input(m, "SLEEP", 0, false) == m->constant[0] &&
                    model_input(m, "POWEROFF", 0, true) == m->constant[1];
    if (!is_awake) model_refuse(m, "STANDBY, SLEEP or POWEROFF in use");
    ram r = {(size_t)ROW << LARGE_ADDRESS, ROW, .bit_of = plain_bit};
    ram_writer *w = r.writers;
    ram_reader *reader = r.readers;
    w->access = reader->access = access_of(m, "CLOCK", "ADDRESS", LARGE_ADDRESS, ROW);
    reader->latch.enable = model_input(m, "CHIPSELECT", 0, false);
    reader->writes = model_and(m, reader->latch.enable, model_input(m, "WREN", 0, false));
    reader->while_writing = READS_UNDEFINED;
    for (uint32_t lane = 0; lane < ROW; lane++) {
        w->data[lane] = model_input(m, "DATAIN", lane, false);
        w->enable[lane] = lane % LANES_PER_MASK
                              ? w->enable[lane - 1]
                              : model_and(m, reader->writes, model_input(m, "MASKWREN", lane / LANES_PER_MASK, false));
        reader->lanes[lane] = lane_at(m, "DATAOUT", lane);
    }
    ram_place(m, &r);
    model_end(m, (const char *[]){NULL});
}

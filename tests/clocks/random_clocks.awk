# Writes design.v, a random circuit with gated and divided clocks, latches and resets made by logic, and bench.v, which
# prints its outputs before each edge. With -v lone=1 all flip-flops follow the rising edge of a; otherwise they use
# both edges of a and b.
#
# Data changes 1 unit after an edge and clocks at once, which is how a balanced clock tree behaves. Nothing moves until
# `go`, since a simulator sees edges as the clocks leave x.

# Park and Miller's generator, so that every awk makes the same circuits.
function pick(count) {
    seed = seed * 16807 % 2147483647
    return int(seed / 7) % count
}

function operand(with_latches,    kind) {
    kind = pick(with_latches ? 5 : 4)
    return (pick(2) ? "~" : "") (kind == 0 ? "in[" pick(3) "]" : kind == 4 ? "held" pick(LATCHES) : "r" pick(REGISTERS))
}

function formula(with_latches) {
    return "(in[" pick(3) "] ^ (" operand(with_latches) (pick(2) ? " & " : " | ") operand(with_latches) "))"
}

function emit(line) { print "  " line >"design.v" }

function add_clock(name, kind) {
    clock_name[clocks] = name
    clock_kind[clocks++] = kind
}

function edge_of(clock) {
    return (pick(2) && (!lone || clock_kind[clock] == "divider") ? "negedge " : "posedge ") clock_name[clock]
}

function add_divider(name, parent) {
    emit("reg " name " = 0;")
    emit("always @(" edge_of(parent) ") if (go) " name " <= " (pick(2) ? "~" name : formula(1)) ";")
    add_clock(name, "divider")
}

# An AND gate is idle while its parent is low, and an OR gate while it is high.
function add_gate(name, parent, is_or, has_latch,    from, enable) {
    from = clock_name[parent]
    enable = (is_or ? "~" : "") "(go & " formula(1) ")"
    emit("reg " name "_enable = " is_or ";")
    if (has_latch)
        emit("always @* if (" (is_or ? "" : "!") from ") " name "_enable = " enable ";")
    else
        emit("always @(" (is_or ? "posedge " : "negedge ") from ") " name "_enable <= #1 " enable ";")
    emit("wire " name " = " from (is_or ? " | " : " & ") name "_enable;")
    add_clock(name, is_or ? "or" : "and")
}

function add_derived_clock(name,    parent, kind, is_or) {
    parent = pick(clocks)
    kind = clock_kind[parent]
    is_or = pick(2)
    if (pick(3) == 0 || (lone && kind == "or"))
        add_divider(name, parent)
    else if (kind == "and" || kind == "or")
        add_gate(name, parent, kind == "or", 1)
    else
        add_gate(name, parent, is_or, lone ? !is_or : pick(2))
}

# The first four have no reset, and take the ports' edges in turn; they make the resets of the others.
function add_register(i,    event, update, source) {
    event = i >= 4 ? edge_of(i - 4 < DERIVED ? clocks - 1 - (i - 4) : pick(clocks)) \
          : lone ? "posedge a" : (i % 2 ? "negedge " : "posedge ") (i < 2 ? "a" : "b")
    update = "if (go) r" i " <= #1 " formula(1) ";"
    if (i < 4 || pick(2)) {
        emit("always @(" event ") " update)
        return
    }
    source = pick(3)
    emit("wire reset" i " = " (source == 0 ? "rst" : source == 1 ? "r" pick(4) : "rst | r" pick(4)) ";")
    emit("always @(" event " or posedge reset" i ") if (reset" i ") r" i " <= #1 " pick(2) "; else " update)
}

function add_latch(i) {
    emit("reg open" i " = 0;")
    emit("always @(" edge_of(pick(lone ? 1 : 2)) ") if (go) open" i " <= " formula(1) ";")
    emit("always @* if (open" i ") held" i " <= #1 " formula(0) ";")
}

function write_design(    i, name) {
    print "module top(input a, b, rst, go, input [2:0] in, output [" WIDTH - 1 ":0] y);" >"design.v"
    for (i = 0; i < WIDTH; i++) {
        name = i < REGISTERS ? "r" i : "held" i - REGISTERS
        emit("reg " name " = " (i < 4 ? 0 : pick(2)) ";")
        emit("assign y[" i "] = " name ";")
    }
    add_clock("a", "port")
    if (!lone) add_clock("b", "port")
    for (i = 0; i < DERIVED; i++) add_derived_clock("c" i)
    for (i = 0; i < REGISTERS; i++) add_register(i)
    for (i = 0; i < LATCHES; i++) add_latch(i)
    print "endmodule" >"design.v"
}

function write_bench(    step, ticks) {
    print "module bench;\n  reg a, b, rst = 0, go = 0;\n  reg [2:0] in = 0;\n  wire [" WIDTH - 1 ":0] y;" >"bench.v"
    print "  top under_test(.a(a), .b(b), .rst(rst), .go(go), .in(in), .y(y));" >"bench.v"
    print "  initial begin\n    $dumpfile(\"run.vcd\");\n    $dumpvars(1, bench);\n    #2 {a, b} = 0;" >"bench.v"
    for (step = 0; step < STEPS; step++) {
        ticks = lone ? "a = 1;" : "{a, b} = {a, b} ^ 2'd" 1 + pick(3) ";"
        printf "    #4 $display(\"y %%b\", y); #1 %s #3 {go, rst, in} = {2'b1%d, 3'd%d};%s\n", ticks, pick(12) == 0,
            pick(8), lone ? " #2 a = 0;" : "" >"bench.v"
    }
    print "    #1;\n  end\nendmodule" >"bench.v"
}

BEGIN {
    REGISTERS = 10; LATCHES = 2; DERIVED = 4; STEPS = 300
    WIDTH = REGISTERS + LATCHES
    clocks = 0
    for (i = 0; i < 4; i++) pick(2)
    write_design()
    write_bench()
}

// Three self-checking channels that read a sensor each, agree on the median and elect a master, after the
// case study in Hazelhurst and Arlat, "Specifying and verifying fault-tolerant hardware" (2002).
//
// The channels share one bus and keep in step by rounds of eleven phases, a cycle each:
//
//     0      the master sends the synchronisation signal
//     1      each channel samples its sensor
//     2..4   channel 0, 1, 2 broadcasts its sample
//     5      each takes the median of the samples that it heard; of two, the lower
//     6      each computes the command, which is twice that value
//     7      the command goes to the actuator
//     8..10  channel 0, 1, 2 claims mastership, if its sample was chosen and none has claimed it before

// The protocol. A channel runs it twice: in its control node, and in its monitor node.
module channel_node #(parameter WIDTH = 8, ID = 0) (
    input                  clk, init,
    input      [WIDTH-1:0] sensor,
    input                  sensor_ready,
    input      [2:0]       bus_sync,     // a line for each channel
    input                  bus_valid,
    input      [WIDTH-1:0] bus_data,
    output                 sync, valid,  // what it would put on the bus
    output     [WIDTH-1:0] data,
    output reg [WIDTH:0]   command,
    output reg             master,
    output                 late          // the sensor was not ready in time
);
    localparam SYNC = 0, SAMPLE = 1, EXCHANGE = 2, VOTE = 5, COMPUTE = 6, ACTUATE = 7, ELECT = 8, LAST = 10;
    localparam PATIENCE = 12;  // longer than a round, so that a running system is always heard

    reg             running, claimed;
    reg [3:0]       phase;  // before it runs, how long it has listened
    reg [2:0]       heard;
    reg [WIDTH-1:0] sample, value0, value1, value2, agreed;
    reg [WIDTH:0]   result;

    // A channel that hears no master starts the first round. Of two that do so at once, the first wins.
    wire starting  = !running && phase == PATIENCE;
    wire outranked = |(bus_sync & ((1 << ID) - 1));
    wire sending   = running && phase == EXCHANGE + ID;
    wire claiming  = running && phase == ELECT + ID && !claimed && heard[ID] && sample == agreed;

    assign sync  = !init && (starting || (running && phase == SYNC && master));
    assign valid = !init && (sending || claiming);
    assign data  = sending ? sample : 0;
    assign late  = running && phase == SAMPLE && !sensor_ready;

    // A silent channel counts as 0, which makes the median the lower of the other two.
    wire [WIDTH-1:0] heard_data = bus_valid ? bus_data : 0;
    wire below01 = value0 < value1, below02 = value0 < value2, below12 = value1 < value2;
    wire [WIDTH-1:0] median = below01 == below12 ? value1 : below01 == below02 ? value2 : value0;
    wire alone = heard == 1 || heard == 2 || heard == 4;

    always @(posedge clk)
        if (init) begin
            running <= 0;
            phase   <= 0;
            master  <= 0;
            command <= 0;
        end else if (!running) begin
            running <= |bus_sync;
            phase   <= |bus_sync ? SAMPLE : starting ? phase : phase + 1;
            master  <= starting && !outranked;
        end else begin
            phase <= phase == LAST ? SYNC : phase + 1;
            case (phase)
                SAMPLE:       sample <= sensor;
                EXCHANGE:     {heard[0], value0} <= {bus_valid, heard_data};
                EXCHANGE + 1: {heard[1], value1} <= {bus_valid, heard_data};
                EXCHANGE + 2: {heard[2], value2} <= {bus_valid, heard_data};
                VOTE:         agreed <= alone ? value0 | value1 | value2 : median;
                COMPUTE:      result <= {agreed, 1'b0};
                ACTUATE:      {command, claimed} <= {result, 1'b0};
                ELECT, ELECT + 1, ELECT + 2: claimed <= claimed || bus_valid;
            endcase
            if (phase == ELECT + ID) master <= claiming;
        end
endmodule

// Only the control node speaks. If the monitor disagrees with it, or a node is late, the channel leaves the
// bus and its actuator in that very cycle, and stays away until it is initialised again.
module channel #(parameter WIDTH = 8, ID = 0) (
    input              clk, init,
    input  [WIDTH-1:0] sensor,
    input              sensor_ready,
    input  [2:0]       bus_sync,
    input              bus_valid,
    input  [WIDTH-1:0] bus_data,
    output             sync, valid,
    output [WIDTH-1:0] data,
    output [WIDTH:0]   command,
    output             master, healthy
);
    localparam SAID = 2 * WIDTH + 4;

    wire [SAID-1:0] said, checked;
    wire [1:0] late;
    reg error;

    channel_node #(WIDTH, ID) control (
        clk, init, sensor, sensor_ready, bus_sync, bus_valid, bus_data,
        said[0], said[1], said[2 +: WIDTH], said[WIDTH+2 +: WIDTH+1], said[SAID-1], late[0]);
    channel_node #(WIDTH, ID) monitor (
        clk, init, sensor, sensor_ready, bus_sync, bus_valid, bus_data,
        checked[0], checked[1], checked[2 +: WIDTH], checked[WIDTH+2 +: WIDTH+1], checked[SAID-1], late[1]);

    wire mismatch = said != checked;
    assign healthy = !(init || error || mismatch || |late);
    assign {master, command, data, valid, sync} = healthy ? said : 0;

    always @(posedge clk) error <= !init && !healthy;
endmodule

module channels #(parameter WIDTH = 8) (
    input              clk,
    input  [2:0]       init,
    input  [WIDTH-1:0] sensor0, sensor1, sensor2,
    input  [2:0]       sensor_ready,
    output [WIDTH:0]   command0, command1, command2,
    output [2:0]       master, healthy
);
    wire [2:0] sync, valid;
    wire [WIDTH-1:0] data0, data1, data2;
    wire bus_valid = |valid;
    wire [WIDTH-1:0] bus_data = data0 | data1 | data2;

    channel #(WIDTH, 0) ch0 (clk, init[0], sensor0, sensor_ready[0], sync, bus_valid, bus_data,
                             sync[0], valid[0], data0, command0, master[0], healthy[0]);
    channel #(WIDTH, 1) ch1 (clk, init[1], sensor1, sensor_ready[1], sync, bus_valid, bus_data,
                             sync[1], valid[1], data1, command1, master[1], healthy[1]);
    channel #(WIDTH, 2) ch2 (clk, init[2], sensor2, sensor_ready[2], sync, bus_valid, bus_data,
                             sync[2], valid[2], data2, command2, master[2], healthy[2]);
endmodule

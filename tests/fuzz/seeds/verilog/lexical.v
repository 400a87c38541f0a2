`ifndef A // c
`include "a.vh" /* b */
`endif
module \m//n (input a); initial $display("\"//"); endmodule

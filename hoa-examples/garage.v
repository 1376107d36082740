// Counts the cars in a garage with nine places. With BUG defined, it miscounts when two cars pass each other.
module garage(input clk, input rst, input enter, input leave, output full, output reg [3:0] cars = 0);
  assign full = cars == 9;
  always @(posedge clk)
    if (rst) cars <= 0;
`ifdef BUG
    else if (enter && leave && cars == 7) cars <= cars + 1;
`endif
    else if (enter && !leave && !full) cars <= cars + 1;
    else if (leave && !enter && cars != 0) cars <= cars - 1;
`ifdef RULES
  `include "garage.sva"
`endif
endmodule

// Drives the garage with random inputs for 5000 cycles.
module bench;
  reg clk = 0, rst = 0, enter = 0, leave = 0;
  garage dut(.clk(clk), .rst(rst), .enter(enter), .leave(leave), .full(), .cars());
  always #5 clk = !clk;
  always @(posedge clk) begin
    rst <= {$random} % 100 < 2;
    enter <= {$random} % 100 < 55;
    leave <= {$random} % 100 < 40;
  end
  initial begin
    $dumpfile("garage.vcd");
    $dumpvars(0, bench);
    #50000 $finish;
  end
endmodule

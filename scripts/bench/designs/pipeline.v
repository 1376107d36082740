// Two stages that add or subtract, and stall together.
module pipeline(
  input clk,
  input rst,    // 2%
  input stall,  // 25%
  input valid,  // 70%
  input minus,  // 50%
  input [6:0] a,
  input [6:0] b,
  output reg done = 0,
  output reg [7:0] result = 0
);
  reg busy = 0;
  reg [7:0] inner = 0;
  always @(posedge clk)
    if (rst) begin
      busy <= 0;
      done <= 0;
    end else if (!stall) begin
      busy <= valid;
      done <= busy;
      if (valid) inner <= minus ? a - b : a + b;
      if (busy) result <= inner;
    end
endmodule

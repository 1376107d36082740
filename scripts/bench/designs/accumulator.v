// Adds up samples, wraps around, and remembers the largest one.
module accumulator(
  input clk,
  input clear,  // 3%
  input valid,  // 60%
  input [5:0] sample,
  output reg [7:0] sum = 0,
  output reg [5:0] peak = 0,
  output high
);
  assign high = sum >= 200;
  always @(posedge clk)
    if (clear) begin
      sum <= 0;
      peak <= 0;
    end else if (valid) begin
      sum <= sum + sample;
      if (sample >= peak) peak <= sample;
    end
endmodule

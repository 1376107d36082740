// Takes coins of 5 and 10, and sells an item for 25.
module vending(
  input clk,
  input rst,     // 1%
  input nickel,  // 25%
  input dime,    // 25%
  input cancel,  // 4%
  output idle,
  output serving,
  output reg [5:0] credit = 0,
  output reg [5:0] change = 0
);
  reg [1:0] state = 0;
  assign idle = state == 0;
  assign serving = state == 2;
  always @(posedge clk)
    if (rst) begin
      state <= 0;
      credit <= 0;
      change <= 0;
    end else if (state == 2 || state == 3) begin
      change <= state == 2 ? credit - 25 : credit;
      credit <= 0;
      state <= 0;
    end else if (credit >= 25) state <= 2;
    else if (cancel && !idle) state <= 3;
    else if (dime || nickel) begin
      credit <= credit + (dime ? 10 : 5);
      state <= 1;
    end
endmodule

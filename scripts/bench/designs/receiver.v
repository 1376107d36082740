// Shifts eight bits in, and then offers them until they are taken.
module receiver(
  input clk,
  input rst,     // 1%
  input strobe,  // 60%
  input line,    // 50%
  input taken,   // 40%
  output reg ready = 0,
  output reg [7:0] word = 0
);
  reg [2:0] count = 0;
  always @(posedge clk)
    if (rst) begin
      ready <= 0;
      count <= 0;
    end else if (ready) begin
      if (taken) ready <= 0;
    end else if (strobe) begin
      word <= {word[6:0], line};
      count <= count + 1;
      if (count == 7) ready <= 1;
    end
endmodule

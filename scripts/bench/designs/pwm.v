// A pulse whose width can be set, with a period of 50 cycles.
module pwm(
  input clk,
  input rst,     // 1%
  input enable,  // 85%
  input write,   // 4%
  input [5:0] setting,
  output pulse,
  output reg tick = 0
);
  reg [5:0] phase = 0;
  reg [5:0] width = 20;
  assign pulse = phase < width;
  always @(posedge clk) begin
    tick <= 0;
    if (rst) begin
      phase <= 0;
      width <= 20;
    end else begin
      if (write) width <= setting;
      if (enable && phase == 49) begin
        phase <= 0;
        tick <= 1;
      end else if (enable) phase <= phase + 1;
    end
  end
endmodule

// Passes a level on once it has lasted for four cycles.
module debouncer(
  input clk,
  input rst,  // 1%
  input raw,  // 50%
  output reg clean = 0,
  output reg rose = 0
);
  reg synced = 0;
  reg [2:0] count = 0;
  always @(posedge clk) begin
    synced <= raw;
    rose <= 0;
    if (rst) begin
      count <= 0;
      clean <= 0;
    end else if (synced == clean) count <= 0;
    else if (count != 3) count <= count + 1;
    else begin
      clean <= synced;
      rose <= synced;
      count <= 0;
    end
  end
endmodule

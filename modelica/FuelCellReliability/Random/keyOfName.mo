within FuelCellReliability.Random;
function keyOfName "Stream key of an instance name, ignoring the name of the top-level model"
  extends Icons.Function;
  input String name "Result of getInstanceName()";
  output Real key "Whole number below 2^50, and above every Integer";
protected
  constant String characters[95] = {
    " ", "!", "\"", "#", "$", "%", "&", "'", "(", ")", "*", "+", ",", "-", ".", "/",
    "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ":", ";", "<", "=", ">", "?",
    "@", "A", "B", "C", "D", "E", "F", "G", "H", "I", "J", "K", "L", "M", "N", "O",
    "P", "Q", "R", "S", "T", "U", "V", "W", "X", "Y", "Z", "[", "\\", "]", "^", "_",
    "`", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o",
    "p", "q", "r", "s", "t", "u", "v", "w", "x", "y", "z", "{", "|", "}", "~"};
  constant Integer dot = 15;
  String prefix = "" "The part of the name read so far";
  Boolean belowTop = false "Whether the first dot has been read";
  Real high = 0 "First hash of the part read so far";
  Real low = 0 "Second hash of the part read so far";
  Integer length = 0;
  Integer next;
algorithm
  while prefix <> name loop
    length := length + 1;
    assert(length < 2000, "The name of a random component must be plain ASCII: " + name);
    next := 1;
    for stride in {64, 32, 16, 8, 4, 2, 1} loop
      if name >= prefix + characters[min(next + stride, 95)] then
        next := min(next + stride, 95);
      end if;
    end for;
    prefix := prefix + characters[next];
    if belowTop then
      high := mod(high*65599 + next, 33550337);
      low := mod(low*8191 + next, 33554383);
    end if;
    belowTop := belowTop or next == dot;
  end while;
  key := (high + 128)*33554432.0 + low;
  annotation (
    Documentation(info="<html>
<p>Modelica cannot index a string, but it can compare two. Each character is therefore found by bisection
over the printable ASCII characters, which are all that a name may hold.</p>
</html>"));
end keyOfName;

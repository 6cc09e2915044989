within FuelCellReliability;
package Signals "Signal connectors and small blocks"
end Signals;

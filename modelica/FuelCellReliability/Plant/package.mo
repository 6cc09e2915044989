within FuelCellReliability;
package Plant "Equipment around the stack, with its faults"
end Plant;

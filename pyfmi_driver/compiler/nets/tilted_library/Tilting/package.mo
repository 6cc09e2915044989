within FuelCellReliability;
package Tilting "Random draws whose hazards a sampler multiplies, and the records that undo this"
  constant Integer depths = 6 "Each depth has factors of its own";
end Tilting;

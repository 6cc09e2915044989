within FuelCellReliability.Plant;
package BalanceOfPlant "The six subsystems and the stack voltage of Fecarotti and Andrews"
end BalanceOfPlant;

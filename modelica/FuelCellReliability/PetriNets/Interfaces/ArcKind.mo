within FuelCellReliability.PetriNets.Interfaces;
type ArcKind = enumeration(
    Tokens "A firing moves the weight",
    Flow "A continuous transition moves the weight times its speed",
    AtLeast "Asks whether the place holds the weight or more",
    MoreThan "Asks whether the place holds more than the weight",
    Reset "A firing sets the place to the weight") "What an arc does to its place";

within FuelCellReliability;
package CaseStudies "Models of published studies"
end CaseStudies;

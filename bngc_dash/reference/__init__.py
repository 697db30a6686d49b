"""Load what ships with the tool: TCGA cohorts, antibody names, genes and gene sets."""

"""What ships with the tool: TCGA cohorts, antibody names and gene sets."""

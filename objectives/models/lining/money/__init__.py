"""What a lining costs to put in and to run, with electricity or with a fuel."""

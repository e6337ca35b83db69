"""Games from and to the objects of other packages, none of which is imported up front."""

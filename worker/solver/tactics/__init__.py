"""The ways in which engine `auto` pursues an aim. `campaign.py` is what they share."""

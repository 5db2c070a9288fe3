"""Files as the first release wrote them. They are never edited."""

from pathlib import Path

STORED = Path(__file__).parent / "instances" / "stored"
CAMPAIGN = Path(__file__).parent / "workflows" / "campaign-1"

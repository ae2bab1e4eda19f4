export interface Booking {
  code: string;
  email: string;
  guests: number;
  arrival: string;
  departure: string;
}

export function sampleBooking(index: number): Booking {
  const day = 10 + (index % 15);
  return {
    code: `BK-${index + 1}`,
    email: `guest${index + 1}@example.com`,
    guests: 1 + (index % 4),
    arrival: `2031-05-${day}`,
    departure: `2031-05-${day + 3}`,
  };
}

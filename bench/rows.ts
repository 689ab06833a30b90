// The rows that every contestant gets: six fields, about 200 bytes.
import { faker } from '@faker-js/faker/locale/en'

export const STATUSES = ['active', 'pending', 'suspended', 'archived']

export type User = { id: number; name: string; email: string; status: string; score: number; bio: string }
export type Note = { id: number; userId: number; text: string }
export type Data = { users: User[]; notes: Note[] }

export const fakeUser = (index: number): User => ({
  id: index + 1,
  name: faker.person.fullName(),
  email: faker.internet.email(),
  status: faker.helpers.arrayElement(STATUSES),
  score: faker.number.float({ min: 0, max: 1000, fractionDigits: 6 }),
  bio: faker.lorem.sentence(10),
})

export function fakeUsers(count: number): User[] {
  faker.seed(1)
  return Array.from({ length: count }, (_, index) => fakeUser(index))
}

import { Injectable, signal } from '@angular/core';
import type { JoiMessages } from 'ngx-joi';
import { de, es, fr } from 'ngx-joi/locales';

interface Language {
  readonly name: string;
  readonly messages: JoiMessages;
  /** Translations of the page's texts and field names, keyed by the English text. */
  readonly words: Record<string, string | undefined>;
}

// The translations are model-written.
const LANGUAGES: Record<string, Language> = {
  en: {
    name: 'English',
    messages: {
      'name.taken': 'This user name is taken',
      'password.capital': 'Password must contain a capital letter',
      'password.digit': 'Password must contain a digit',
      'password.weak': 'This password is weak: 12 characters or more are safer',
      'terms.refused': 'Accept the terms to sign up',
    },
    words: {},
  },
  de: {
    name: 'Deutsch',
    messages: {
      ...de,
      'name.taken': 'Dieser Benutzername ist vergeben',
      'password.capital': 'Passwort muss einen Großbuchstaben enthalten',
      'password.digit': 'Passwort muss eine Ziffer enthalten',
      'password.weak': 'Dieses Passwort ist schwach: 12 Zeichen oder mehr sind sicherer',
      'terms.refused': 'Akzeptieren Sie die Bedingungen, um sich zu registrieren',
    },
    words: {
      'User name': 'Benutzername',
      Email: 'E-Mail',
      Password: 'Passwort',
      'Repeat password': 'Passwortwiederholung',
      'I accept the terms': 'Ich akzeptiere die Bedingungen',
      'Sign up': 'Registrieren',
      'Checking…': 'Wird geprüft …',
      'Your account is ready.': 'Ihr Konto ist eingerichtet.',
      'The server did not answer. Please try again.':
        'Der Server antwortet nicht. Bitte versuchen Sie es erneut.',
      'Something went wrong on our side. Please try again later.':
        'Bei uns ist ein Fehler aufgetreten. Bitte versuchen Sie es später erneut.',
    },
  },
  es: {
    name: 'Español',
    messages: {
      ...es,
      'name.taken': 'Este nombre de usuario ya existe',
      'password.capital': 'La contraseña debe contener una mayúscula',
      'password.digit': 'La contraseña debe contener un dígito',
      'password.weak': 'Esta contraseña es débil: 12 caracteres o más son más seguros',
      'terms.refused': 'Acepte las condiciones para registrarse',
    },
    words: {
      'User name': 'Nombre de usuario',
      Email: 'Correo electrónico',
      Password: 'Contraseña',
      'Repeat password': 'Repetir contraseña',
      'I accept the terms': 'Acepto las condiciones',
      'Sign up': 'Registrarse',
      'Checking…': 'Comprobando…',
      'Your account is ready.': 'Su cuenta está lista.',
      'The server did not answer. Please try again.':
        'El servidor no responde. Inténtelo de nuevo.',
      'Something went wrong on our side. Please try again later.':
        'Se ha producido un error en el servidor. Inténtelo más tarde.',
    },
  },
  fr: {
    name: 'Français',
    messages: {
      ...fr,
      'name.taken': 'Ce nom d’utilisateur est déjà pris',
      'password.capital': 'Le mot de passe doit contenir une majuscule',
      'password.digit': 'Le mot de passe doit contenir un chiffre',
      'password.weak': 'Ce mot de passe est faible : 12 caractères ou plus sont plus sûrs',
      'terms.refused': 'Acceptez les conditions pour vous inscrire',
    },
    words: {
      'User name': 'Nom d’utilisateur',
      Email: 'E-mail',
      Password: 'Mot de passe',
      'Repeat password': 'Confirmation du mot de passe',
      'I accept the terms': 'J’accepte les conditions',
      'Sign up': 'S’inscrire',
      'Checking…': 'Vérification…',
      'Your account is ready.': 'Votre compte est prêt.',
      'The server did not answer. Please try again.':
        'Le serveur ne répond pas. Veuillez réessayer.',
      'Something went wrong on our side. Please try again later.':
        'Une erreur est survenue de notre côté. Veuillez réessayer plus tard.',
    },
  },
};

@Injectable({ providedIn: 'root' })
export class Languages {
  readonly all = Object.entries(LANGUAGES).map(([code, { name }]) => ({ code, name }));
  readonly code = signal('en');

  messages(): JoiMessages {
    return LANGUAGES[this.code()].messages;
  }

  translate(english: string): string {
    return LANGUAGES[this.code()].words[english] ?? english;
  }
}
